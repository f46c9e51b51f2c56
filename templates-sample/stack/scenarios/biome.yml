# Every optional part, and text that needs escaping.
general: {packageName: '@scope/my.app', title: It's "quoted" */ & <more>, ci: true, lint: biome}
userClass: user
units:
  planner:
    userClass: user
    hierarchy:
      constrain#user:
        create#list:
          create#task:
            singleRequired#done:
    properties:
      done: {dataType: boolean}
