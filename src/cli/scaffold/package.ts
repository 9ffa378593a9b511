// The files that make a new plugin into an npm package.
import { INSTALLATION } from "../../environment/project/installation.ts";

/** A name that npm takes, with or without a scope. Its last part is also the plugin's key and the name of its file. */
export const PACKAGE_NAME = /^(@[a-z0-9][a-z0-9_-]*\/)?[a-z0-9][a-z0-9_-]{0,63}$/;

const TYPESCRIPT_VERSIONS = "^5.9.3";

/** The files of the package `packageName`, by their names, for a plugin whose source is `NAME.ts`. */
export function packageFiles(kind: string, name: string, packageName: string): Record<string, string> {
  const { version } = JSON.parse(Deno.readTextFileSync(new URL("deno.json", INSTALLATION)));
  const manifest = {
    name: packageName,
    version: "0.1.0",
    description: `A ${kind} for nibhost`,
    keywords: ["nibhost", `nibhost-${kind}`],
    type: "module",
    exports: { ".": { types: `./dist/${name}.d.ts`, default: `./dist/${name}.js` } },
    files: ["dist"],
    scripts: { build: "tsc", prepack: "npm run build", test: "nibhost test" },
    peerDependencies: { nibhost: `^${version}` },
    // The command supplies its own copy, so npm need not fetch one.
    peerDependenciesMeta: { nibhost: { optional: true } },
    devDependencies: { typescript: TYPESCRIPT_VERSIONS },
  };
  const compilerOptions = {
    target: "ES2022",
    module: "NodeNext",
    strict: true,
    declaration: true,
    rewriteRelativeImportExtensions: true,
    skipLibCheck: true,
    rootDir: ".",
    outDir: "dist",
  };
  return {
    "package.json": toJson(manifest),
    "tsconfig.json": toJson({ compilerOptions, files: [`${name}.ts`] }),
    "README.md": readme(kind, name, packageName),
    ".gitignore": "dist\nnode_modules\n*.tgz\n",
  };
}

/** The text of a JSON file. */
export function toJson(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

function readme(kind: string, name: string, packageName: string): string {
  return `# ${packageName}

A ${kind} for nibhost. Its key is \`${name}\`.

\`\`\`sh
npm install ${packageName}
npx nibhost plugins ${name} --plugin ${packageName}
\`\`\`

In a program or a page:

\`\`\`js
import { createHost } from "nibhost";
import plugin from "${packageName}";

const host = await createHost({ plugins: [plugin] });
\`\`\`

## Developing

The build needs nibhost's types. Unless a folder above has nibhost installed,
add it with \`npm install --save-dev\` and its git URL or its tarball.

\`\`\`sh
npm install
npm test
npm pack # Builds dist/, with types, and packs it.
\`\`\`
`;
}
