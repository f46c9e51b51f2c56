# The settings of this app. After a change, run: ns generate
allow: [extra] # files of your own may lie anywhere
userClass: user
units:
  planner:
    userClass: user
    hierarchy:
      # constrain#user gives each user their own lists.
      constrain#user:
        create#list:
          create#task:
            singleRequired#done:
    properties:
      done: {dataType: boolean}
