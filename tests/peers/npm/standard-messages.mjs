// Reads cases of {type, value, cdr} from standard input, writes each value with the npm codec on its own Humble and
// Jazzy definitions, and prints for each distribution the types whose bytes equal ours and those whose bytes differ.
import { readFileSync } from "node:fs";
import common from "@foxglove/rosmsg-msgs-common";
import { MessageWriter } from "@foxglove/rosmsg2-serialization";

const cases = JSON.parse(readFileSync(0, "utf8"), (_, value) => (value?.bigint ? BigInt(value.bigint) : value));
const verdicts = {};
for (const distribution of ["ros2humble", "ros2jazzy"]) {
  const definitions = common[distribution];
  const verdict = (verdicts[distribution] = { equal: [], different: [] });
  for (const { type, value, cdr } of cases.filter((known) => known.type in definitions)) {
    const theirs = new MessageWriter([definitions[type], ...Object.values(definitions)]).writeMessage(value);
    (Buffer.from(cdr, "base64").equals(theirs) ? verdict.equal : verdict.different).push(type);
  }
}

console.log(JSON.stringify(verdicts));
