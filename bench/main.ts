// Runs each benchmark in a process of its own: `deno task bench [NAME...]`.
const all = [...Deno.readDirSync(import.meta.dirname!)]
  .flatMap(({ name }) => name.match(/^(?!main\.)([a-z]\w*)\.ts$/)?.[1] ?? []).sort();

for (const name of Deno.args.length ? Deno.args : all) {
  if (!all.includes(name)) {
    console.error(`There is no benchmark "${name}". Choose from: ${all.join(", ")}`);
    Deno.exit(2);
  }
  console.log(`\n# ${name}`);
  const args = ["run", "-qA", "--v8-flags=--expose-gc", `${import.meta.dirname}/${name}.ts`];
  const { success } = await new Deno.Command(Deno.execPath(), { args }).spawn().status;
  if (!success) Deno.exitCode = 1;
}
