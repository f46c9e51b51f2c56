declare module 'just-handlebars-helpers' {
  import type Handlebars from 'handlebars'

  const helpers: {registerHelpers: (handlebars: typeof Handlebars) => void}
  export default helpers
}
