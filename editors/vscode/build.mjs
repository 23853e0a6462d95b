// Bundles the extension, and collects the licences of the packages that end up inside it.
// C3LS_BUNDLED_SERVER names the folder of a standalone server to put inside too.
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";

const { metafile } = buildSync({
  entryPoints: ["src/extension.ts"],
  outfile: "dist/extension.js",
  bundle: true,
  minify: true,
  platform: "node",
  target: "node20",
  external: ["vscode"],
  metafile: true,
});

const packages = new Set(Object.keys(metafile.inputs).flatMap((file) => /.*node_modules\/[^/]+/.exec(file) ?? []));
const notices = [...packages].sort().map((folder) => {
  const licence = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  return `${folder.split("/").at(-1)}\n\n${readFileSync(`${folder}/${licence}`, "utf8")}`;
});
rmSync("dist/bundled", { recursive: true, force: true });
mkdirSync("dist/bundled");
writeFileSync("dist/bundled/THIRD-PARTY.txt", notices.join("\n\n"));

cpSync("../nvim/debuggers", "dist/debuggers", { recursive: true, filter: (file) => !file.includes("__pycache__") });

const server = process.env.C3LS_BUNDLED_SERVER;
if (server) cpSync(server, "dist/bundled/server", { recursive: true, dereference: true });
