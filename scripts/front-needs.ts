// Prints the sh function that tells shell/node.sh what each command needs.
import { COMMANDS } from "../src/cli/commands/load.ts";

console.log("_wiz_need_of() {\n  case $1 in");
for (const name of COMMANDS.names) {
  const { needs } = await COMMANDS.load(name);
  if (needs) console.log(`    ${name}) _wiz_need=${needs} ;;`);
}
console.log("    *) _wiz_need='' ;;\n  esac\n}");
