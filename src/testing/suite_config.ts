// What `deno test` needs so that a suite in any folder can import nibhost.
import { fromFileUrl } from "@std/path";
import { type ImportMap, readImportMap } from "../environment/project/deno_config.ts";
import { INSTALLATION, namesNibhost, OWN_CODE } from "../environment/project/installation.ts";

/**
 * The user's imports, if there is a config, with nibhost's entries. nibhost's own libraries fill in for names that the
 * user does not map, and its own code keeps them whatever the user does.
 */
export function suiteImports(config?: string): Required<ImportMap> {
  const { imports: own } = readImportMap(fromFileUrl(new URL("deno.json", INSTALLATION)));
  const users = config ? readImportMap(config) : { imports: {}, scopes: {} };
  const entries = Object.fromEntries(Object.entries(own).filter(([name]) => namesNibhost(name)));
  const usersScopes = Object.entries(users.scopes).map(([scope, imports]) => [scope, { ...imports, ...entries }]);
  const ownScopes = OWN_CODE.map((path) => [new URL(path, INSTALLATION).href, own]);
  return {
    imports: { ...own, ...users.imports, ...entries },
    scopes: Object.fromEntries([...usersScopes, ...ownScopes]),
  };
}
