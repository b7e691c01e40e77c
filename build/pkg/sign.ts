import { spawnSync } from "node:child_process";
import { fail } from "../project.ts";

/** Each tool's arguments for an ad-hoc signature. */
const SIGNERS = { codesign: ["--force", "--sign", "-"], rcodesign: ["sign"], ldid: ["-S"] };

/** Returns false if no signer is installed. */
export function signAdHoc(executable: string): boolean {
  for (const [signer, args] of Object.entries(SIGNERS)) {
    const { error, status } = spawnSync(signer, [...args, executable], { stdio: "inherit" });
    if (error !== undefined) continue;
    return status === 0 || fail(`${signer} could not sign ${executable}`);
  }
  return false;
}
