# The settings of this code base. After a change, run: ns generate
allow: [extra] # files of your own may lie anywhere
static:
  module:
    # Each entry gives src/modules/<slug>.ts and test/modules/<slug>.test.ts.
    greet:
      slug: greet
      specs:
        summary: Says hello.
