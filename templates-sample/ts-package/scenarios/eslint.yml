general: {packageName: linted, author: O'Neil & Co, license: MIT, licenseFile: true, lint: eslint}
