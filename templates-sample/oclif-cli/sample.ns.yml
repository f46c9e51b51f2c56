# The settings of this code base. After a change, run: ns generate
allow: [extra] # files of your own may lie anywhere
static:
  command:
    # Each entry gives src/commands/<slug>.ts and test/commands/<slug>.test.ts.
    hello:
      slug: hello
      specs:
        summary: Greet somebody.
        args:
          - name: name
            description: Whom to greet.
            default: world
        flags:
          - name: loud
            type: boolean
            char: l
            description: Shout it.
