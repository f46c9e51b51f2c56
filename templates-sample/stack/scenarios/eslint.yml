# A number as a property.
general: {packageName: linted, title: Linted, lint: eslint}
userClass: member
units:
  shelf:
    userClass: member
    hierarchy:
      constrain#member:
        create#book:
          singleRequired#pages:
    properties:
      pages: {dataType: number}
