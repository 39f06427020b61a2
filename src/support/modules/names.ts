/** What compiled code calls `import(…)`, `import.meta` and its static imports, since a file may declare `require`. */
export const [DYNAMIC_IMPORT, IMPORT_META, STATIC_IMPORT] = ["__import__", "__meta__", "__require__"];
