// Bundles the libraries and the viewer into built/. With --check it fails if those files are out of date.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const common = { bundle: true, minify: true, write: false, target: "es2022", legalComments: "none", metafile: true };
const libraries = await build({ ...common, entryPoints: ["src/libraries.ts"], globalName: "libraries" });

// The libraries are a script of their own, so that a change to the viewer leaves that large file as it is.
const fromGlobal = {
  name: "libraries",
  setup(bundler) {
    bundler.onResolve({ filter: /^\.\/libraries$/ }, () => ({ path: "libraries", namespace: "global" }));
    bundler.onLoad({ filter: /^/, namespace: "global" }, () => ({ contents: "module.exports = globalThis.libraries" }));
  },
};
const viewer = await build({ ...common, entryPoints: ["src/main.ts"], plugins: [fromGlobal] });

const folders = Object.keys(libraries.metafile.inputs).flatMap(
  (path) => path.match(/^node_modules\/(@.+?\/)?[^/]+/)?.[0] ?? [],
);
const notices = [...new Set(folders)].sort().map((folder) => {
  const { name, version } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  const licence = readdirSync(folder).find((file) => file.startsWith("LICENSE"));
  return `${name} ${version}\n\n${readFileSync(`${folder}/${licence}`, "utf8").trim()}\n`;
});

const files = {
  "built/libraries.js": libraries.outputFiles[0].text,
  "built/viewer.js": viewer.outputFiles[0].text,
  "built/THIRD-PARTY-NOTICES.txt": notices.join("\n\n"),
};

mkdirSync("built", { recursive: true });
for (const [path, text] of Object.entries(files)) {
  if (!process.argv.includes("--check")) {
    writeFileSync(path, text);
  } else if (readFileSync(path, "utf8") !== text) {
    console.error(`${path} is out of date. Run "npm run build".`);
    process.exitCode = 1;
  }
}
