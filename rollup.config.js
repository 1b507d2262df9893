// Joins the compiled runtime, comments and all, into the one file that `oversql build` puts beside its modules.
export default {
  input: "dist/runtime/index.js",
  output: { file: "dist/runtime/bundle.js", format: "es" },
};
