// Decodes every message of an MCAP file from the file's own schemas, through its index and again as a stream.
// Prints, for each topic, its type, QoS, count and last message as JSON. Any fault is a non-zero exit.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import rosmsg from "@foxglove/rosmsg";
import serialization from "@foxglove/rosmsg2-serialization";
import { McapIndexedReader, McapStreamReader } from "@mcap/core";
import { decompress } from "fzstd";

const file = readFileSync(process.argv[2]);
const decompressHandlers = { zstd: (data, size) => decompress(data, new Uint8Array(Number(size))) };
const readable = {
  size: async () => BigInt(file.length),
  read: async (offset, length) => file.subarray(Number(offset), Number(offset + length)),
};
const reader = await McapIndexedReader.Initialize({ readable, decompressHandlers });
assert.equal(reader.header.profile, "ros2");

const topics = {};
const codecs = new Map();
for (const channel of reader.channelsById.values()) {
  const schema = reader.schemasById.get(channel.schemaId);
  assert.deepEqual([schema.encoding, channel.messageEncoding], ["ros2msg", "cdr"]);
  const definitions = rosmsg.parse(new TextDecoder().decode(schema.data), { ros2: true });
  codecs.set(channel.id, [new serialization.MessageReader(definitions), new serialization.MessageWriter(definitions)]);
  topics[channel.topic] = { type: schema.name, qos: channel.metadata.get("offered_qos_profiles"), count: 0 };
}

for await (const message of reader.readMessages({ validateCrcs: true })) {
  const topic = topics[reader.channelsById.get(message.channelId).topic];
  const [decoder, encoder] = codecs.get(message.channelId);
  topic.last = decoder.readMessage(message.data);
  topic.count++;

  // A schema that is out of step with the bytes leaves some over. CDR may pad the end to four bytes.
  const spare = message.data.length - encoder.calculateByteSize(topic.last);
  assert.ok(spare >= 0 && spare < 4, `${spare} bytes of a ${topic.type} are not in its schema`);
}

const stream = new McapStreamReader({ decompressHandlers, validateCrcs: true });
stream.append(file);
let streamed = 0n;
for (let record; (record = stream.nextRecord()); ) {
  streamed += record.type === "Message" ? 1n : 0n;
}

assert.ok(stream.done());
assert.equal(streamed, reader.statistics.messageCount);
for (const [id, count] of reader.statistics.channelMessageCounts) {
  assert.equal(BigInt(topics[reader.channelsById.get(id).topic].count), count);
}

const plain = (_, value) => (typeof value === "bigint" ? Number(value) : ArrayBuffer.isView(value) ? Array.from(value) : value);
console.log(JSON.stringify(topics, plain));
