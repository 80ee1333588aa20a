// The ROS 2 messages of the test, written and read with Fast CDR straight from their .msg definitions.
#pragma once

#include <fastcdr/Cdr.h>

#include <array>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <vector>

using Bytes = std::vector<char>;
using eprosima::fastcdr::Cdr;

struct Point { float x, y, z, intensity; };
struct Object { uint64_t id; double x, y, vx, vy, length; std::string model; };
struct Objects { int64_t stamp; std::string frame; std::vector<Object> objects; };
struct Markers { size_t added = 0, points = 0; };

template <typename Write> Bytes encode(size_t capacity, Write write) {
  Bytes bytes(capacity);
  eprosima::fastcdr::FastBuffer buffer(bytes.data(), bytes.size());
  Cdr cdr(buffer, Cdr::DEFAULT_ENDIAN, Cdr::DDS_CDR);
  cdr.serialize_encapsulation();
  write(cdr);
  bytes.resize(cdr.getSerializedDataLength());
  return bytes;
}

// Throws unless the whole message is read, up to the padding that RTPS adds.
template <typename Read> void decode(Bytes& bytes, Read read) {
  eprosima::fastcdr::FastBuffer buffer(bytes.data(), bytes.size());
  Cdr cdr(buffer, Cdr::DEFAULT_ENDIAN, Cdr::DDS_CDR);
  cdr.read_encapsulation();
  read(cdr);
  if (bytes.size() - cdr.getSerializedDataLength() > 3) throw std::runtime_error("bytes are left over");
}

template <typename T> T next(Cdr& cdr) { T value; cdr >> value; return value; }
template <typename... T> void skip(Cdr& cdr) { (next<T>(cdr), ...); }
template <size_t N> using Doubles = std::array<double, N>;

template <typename T> uint32_t skip_sequence(Cdr& cdr) {
  const auto count = next<uint32_t>(cdr);
  for (uint32_t i = 0; i < count; i++) skip<T>(cdr);
  return count;
}

inline void write_header(Cdr& cdr, int64_t stamp, const std::string& frame) {
  cdr << int32_t(stamp / 1000000000) << uint32_t(stamp % 1000000000) << frame;
}

inline Bytes encode_tf(int64_t stamp, const std::string& parent, const std::string& child, double x, double z) {
  return encode(256, [&](Cdr& cdr) {
    cdr << uint32_t(1);
    write_header(cdr, stamp, parent);
    cdr << child << Doubles<7>{x, 0, z, 0, 0, 0, 1};
  });
}

inline Bytes encode_cloud(int64_t stamp, const std::vector<Point>& points) {
  const auto size = uint32_t(points.size() * sizeof(Point));
  return encode(size + 256, [&](Cdr& cdr) {
    write_header(cdr, stamp, "lidar");
    cdr << uint32_t(1) << uint32_t(points.size()) << uint32_t(4);
    uint32_t offset = 0;
    for (const char* name : {"x", "y", "z", "intensity"}) {
      cdr << std::string(name) << offset << uint8_t(7) << uint32_t(1);
      offset += 4;
    }
    cdr << false << uint32_t(sizeof(Point)) << size << size;
    cdr.serializeArray(reinterpret_cast<const char*>(points.data()), size);
    cdr << false;
  });
}

inline Object read_object(Cdr& cdr) {
  const auto id = next<uint64_t>(cdr);
  skip<float, std::string, std::vector<float>>(cdr);  // existence, class
  const auto pose = next<Doubles<7 + 36>>(cdr);
  const auto twist = next<Doubles<6 + 36>>(cdr);
  skip<bool, bool>(cdr);                              // is_stationary, is_front_known
  const auto size = next<Doubles<3>>(cdr);
  skip_sequence<Doubles<3>>(cdr);                     // footprint
  skip_sequence<std::array<uint32_t, 3>>(cdr);        // mesh
  skip_sequence<Doubles<3>>(cdr);
  skip<std::vector<float>, uint8_t>(cdr);             // mesh_deviations, mode
  const auto model = next<std::string>(cdr);
  skip<float>(cdr);                                   // relevance
  return {id, pose[0], pose[1], twist[0], twist[1], size[0], model};
}

inline Objects decode_objects(Bytes& bytes) {
  Objects message;
  decode(bytes, [&](Cdr& cdr) {
    message.stamp = next<int32_t>(cdr) * int64_t(1000000000);
    message.stamp += next<uint32_t>(cdr);
    cdr >> message.frame;
    skip_sequence<std::string>(cdr);
    for (auto left = next<uint32_t>(cdr); left > 0; left--) message.objects.push_back(read_object(cdr));
  });
  return message;
}

inline Markers decode_markers(Bytes& bytes) {
  using Blob = std::vector<uint8_t>;
  Markers message;
  decode(bytes, [&](Cdr& cdr) {
    for (auto left = next<uint32_t>(cdr); left > 0; left--) {
      skip<int32_t, uint32_t, std::string, std::string, int32_t, int32_t>(cdr);  // header, ns, id, type
      message.added += next<int32_t>(cdr) == 0;
      skip<Doubles<7 + 3>, std::array<float, 4>, int32_t, uint32_t, bool>(cdr);  // pose, scale, color, lifetime, frame_locked
      message.points += skip_sequence<Doubles<3>>(cdr);
      skip_sequence<std::array<float, 4>>(cdr);                                  // colors
      skip<std::string, int32_t, uint32_t, std::string, std::string, Blob>(cdr); // texture_resource, texture
      skip_sequence<std::array<float, 2>>(cdr);                                  // uv_coordinates
      skip<std::string, std::string, std::string, Blob, bool>(cdr);              // text, mesh
    }
  });
  return message;
}
