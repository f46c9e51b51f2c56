# No modules, and no optional part.
general: {packageName: bare, license: UNLICENSED, ci: false}
