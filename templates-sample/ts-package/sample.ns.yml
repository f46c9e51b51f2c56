# The settings of this code base. After a change, run: ns generate
static:
  module:
    # Each entry gives src/modules/<slug>.ts and test/modules/<slug>.test.ts.
    greet:
      slug: greet
      specs:
        summary: Says hello.
