import { createHash, hash } from "node:crypto";

export function sha256(data: string | Uint8Array): string {
  return createHash("sha256").update(data).digest("hex");
}

/** 132 bits, for where thousands are kept. */
export function shortDigest(text: string): string {
  return hash("sha256", text, "base64url").slice(0, 22);
}
