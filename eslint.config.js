const js = require("@eslint/js");
const globals = require("globals");
const typescript = require("typescript-eslint");

module.exports = typescript.config(
  { ignores: ["dist", "out"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: "error", "prefer-const": "error" } },
  { files: ["**/*.js"], languageOptions: { sourceType: "commonjs" } },
  { files: ["test/**"], languageOptions: { globals: globals.mocha } },
  {
    files: ["**/*.ts"],
    extends: [typescript.configs.recommended],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      // Tasks, listings and the package's own version are found by path.
      "@typescript-eslint/no-require-imports": "off",
    },
  },
  {
    // These read like a textbook's listings, with labels for places and empty loops for waiting.
    files: ["src/families/listings/**"],
    rules: {
      "no-unused-labels": "off",
      "no-empty": "off",
      "no-constant-condition": "off",
      "@typescript-eslint/no-unused-expressions": "off",
    },
  },
);
