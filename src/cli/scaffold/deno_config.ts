// The deno.json that `new` writes, which gives an editor and `deno test` the way to nibhost.
import { resolve } from "@std/path";
import { INSTALLATION } from "../../environment/project/installation.ts";
import { dependenciesOf } from "../../environment/project/resolve.ts";
import { findInstalled, foldersUpFrom, readPackageJson } from "../../environment/system/packages.ts";
import { suiteImports } from "../../testing/suite_config.ts";

/** The config for a new folder. It has the path of this installation only if the project has no nibhost of its own. */
export function denoConfigFor(folder: string): object {
  const settings = { unstable: ["webgpu"], fmt: { lineWidth: 120 } };
  if (hasNibhostPackage(resolve(folder))) return { nodeModulesDir: "manual", ...settings };
  const { imports: own } = suiteImports();
  const imports = Object.fromEntries(Object.entries(own).filter(([name]) => /^(nibhost|@std\/assert$)/.test(name)));
  // nibhost's own code finds its libraries through this file too.
  return { imports, scopes: { [INSTALLATION.href]: own }, nodeModulesDir: "none", ...settings };
}

/** Whether nibhost is in a node_modules above a folder, or will be after `npm install`. */
function hasNibhostPackage(folder: string): boolean {
  return findInstalled("nibhost", folder) !== undefined ||
    foldersUpFrom(folder).some((each) => "nibhost" in dependenciesOf(readPackageJson(each)));
}
