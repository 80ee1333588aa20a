// Decodes Velodyne packets, given as a JSON list of base64 strings on stdin.
// Prints, for each packet, its returns as [x, y, z, seconds after the packet's stamp].
import { readFileSync } from "node:fs";
import velodyne from "@foxglove/velodyne-cloud";

const { Calibration, PointCloud, RawPacket, Transformer } = velodyne;
const packets = JSON.parse(readFileSync(0, "utf8")).map((text) => new RawPacket(new Uint8Array(Buffer.from(text, "base64"))));
const transformer = new Transformer(new Calibration(packets[0].inferModel()));
const decoded = packets.map((packet) => {
  const cloud = new PointCloud({ stamp: 0, maxPoints: RawPacket.MAX_POINTS_PER_PACKET });
  transformer.unpack(packet, 0, 0, cloud);
  return Array.from({ length: cloud.width }, (_, i) => cloud.point(i)).map((point) => [point.x, point.y, point.z, point.deltaNs / 1e9]);
});
console.log(JSON.stringify(decoded));
