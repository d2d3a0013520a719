// Never run, and imported only for its type. Deno downloads every package that running code names
// in an `import()`, used or not, and these are 9 MB. Named here, they are still dependencies of the
// npm package, while `_start_codec.ts` fetches each when a file first needs it. Their manifests
// stand for them, since their scripts have types that do not compile.

/** The packages of the codecs. Their versions are those of `_start_codec.ts`. */
export const CODEC_PACKAGES = {
  webp: (): Promise<unknown> =>
    import("npm:@jsquash/webp@1.5.0/package.json", { with: { type: "json" } }),
  avif: (): Promise<unknown> =>
    import("npm:@jsquash/avif@2.1.1/package.json", { with: { type: "json" } }),
};
