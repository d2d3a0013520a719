// @internal Shared between modules; no part of the public API.

/** How much of a file tells. */
export const STAND_IN_BYTES = 2048;

/** Says what a file is, if it is one of those that people get in place of the one they wanted. */
export function describeStandIn(bytes: Uint8Array): string | undefined {
  const head = new TextDecoder().decode(bytes.subarray(0, STAND_IN_BYTES)).trimStart();
  if (head.startsWith("version https://git-lfs.github.com/")) {
    return 'this is a Git LFS pointer, not the file itself; run "git lfs pull"';
  }
  const first = head.replace(/<\?xml.*?\?>|<!--.*?-->/gs, "").trimStart();
  if (/^<(!doctype\s+html|html|head|body|meta|title|script)[\s>]/i.test(first)) {
    return "this is an HTML page, such as a login or a repository's view of a file, " +
      "not the file itself; use the link that downloads it";
  }
}
