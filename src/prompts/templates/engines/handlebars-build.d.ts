// The package's main file hooks into `require`, which a bundle lacks. This is the same library without that.
declare module "handlebars/dist/cjs/handlebars" {
  import Handlebars from "handlebars";
  export default Handlebars;
}
