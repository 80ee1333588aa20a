// A Fast DDS peer of the tracker: publishes 2 MB clouds and tf, and prints what comes back. It stays on 127.0.0.1.
// The ego drives along x at 5 m/s; a 4.4 m car starts at (12, 4) and drives along x at 8 m/s.
// usage: peer DOMAIN SCANS
#include <fastdds/dds/domain/DomainParticipant.hpp>
#include <fastdds/dds/domain/DomainParticipantFactory.hpp>
#include <fastdds/dds/publisher/DataWriter.hpp>
#include <fastdds/dds/publisher/Publisher.hpp>
#include <fastdds/dds/subscriber/DataReader.hpp>
#include <fastdds/dds/subscriber/SampleInfo.hpp>
#include <fastdds/dds/subscriber/Subscriber.hpp>
#include <fastdds/rtps/transport/UDPv4TransportDescriptor.h>
#include <fastrtps/utils/IPLocator.h>

#include <chrono>
#include <cmath>
#include <cstdio>
#include <cstring>
#include <thread>

#include "messages.hpp"

using namespace eprosima::fastdds::dds;
using namespace std::chrono_literals;
namespace rtps = eprosima::fastrtps::rtps;

constexpr double kLidarHeight = 1.8;

// Carries messages that are already CDR.
struct RosType : TopicDataType {
  explicit RosType(const std::string& name) {
    setName(name.c_str());
    m_typeSize = 1024;
    m_isGetKeyDefined = false;
    auto_fill_type_information(false);
    auto_fill_type_object(false);
  }
  bool serialize(void* data, rtps::SerializedPayload_t* payload) override {
    const auto& bytes = *static_cast<Bytes*>(data);
    std::memcpy(payload->data, bytes.data(), payload->length = bytes.size());
    return true;
  }
  bool deserialize(rtps::SerializedPayload_t* payload, void* data) override {
    static_cast<Bytes*>(data)->assign(payload->data, payload->data + payload->length);
    return true;
  }
  std::function<uint32_t()> getSerializedSizeProvider(void* data) override {
    return [data] { return uint32_t(static_cast<Bytes*>(data)->size() + 4); };
  }
  void* createData() override { return new Bytes; }
  void deleteData(void* data) override { delete static_cast<Bytes*>(data); }
  bool getKey(void*, rtps::InstanceHandle_t*, bool) override { return false; }
};

DomainParticipant* join_loopback(int domain) {
  DomainParticipantQos qos;
  auto udp = std::make_shared<eprosima::fastdds::rtps::UDPv4TransportDescriptor>();
  udp->interfaceWhiteList = {"127.0.0.1"};
  qos.transport().use_builtin_transports = false;
  qos.transport().user_transports = {udp};
  // With a unicast locator of its own and an initial peer, Fast DDS uses no multicast.
  rtps::Locator_t loopback;
  rtps::IPLocator::setIPv4(loopback, "127.0.0.1");
  qos.wire_protocol().builtin.metatrafficUnicastLocatorList.push_back(loopback);
  qos.wire_protocol().builtin.initialPeersList.push_back(loopback);
  return DomainParticipantFactory::get_instance()->create_participant(domain, qos);
}

template <typename Qos> Qos reliable(DurabilityQosPolicyKind durability) {
  Qos qos;
  qos.reliability().kind = RELIABLE_RELIABILITY_QOS;
  qos.durability().kind = durability;
  qos.history().depth = 10;
  qos.endpoint().history_memory_policy = rtps::PREALLOCATED_WITH_REALLOC_MEMORY_MODE;
  qos.data_sharing().off();
  return qos;
}

// 64 rings of 2,048 beams on flat ground and one box, in the lidar's frame.
std::vector<Point> cast_scan(double car_x) {
  const double low[] = {car_x - 2.2, 3.1, 0.2 - kLidarHeight}, high[] = {car_x + 2.2, 4.9, 1.5 - kLidarHeight};
  std::vector<Point> points;
  for (int ring = 0; ring < 64; ring++) {
    for (int beam = 0; beam < 2048; beam++) {
      const double up = (1.9 - 0.42 * ring) * M_PI / 180, around = (beam + 0.5) * 2 * M_PI / 2048;
      const double ray[] = {std::cos(up) * std::cos(around), std::cos(up) * std::sin(around), std::sin(up)};
      double enter = 0, leave = 100;
      for (int axis = 0; axis < 3; axis++) {
        enter = std::max(enter, std::min(low[axis] / ray[axis], high[axis] / ray[axis]));
        leave = std::min(leave, std::max(low[axis] / ray[axis], high[axis] / ray[axis]));
      }
      const double range = enter < leave ? enter : ray[2] < -0.02 ? -kLidarHeight / ray[2] : NAN;
      points.push_back({float(range * ray[0]), float(range * ray[1]), float(range * ray[2]), 1});
    }
  }
  return points;
}

template <typename Condition> bool wait_for(std::chrono::milliseconds patience, Condition holds) {
  for (const auto end = std::chrono::steady_clock::now() + patience; !holds(); std::this_thread::sleep_for(2ms)) {
    if (std::chrono::steady_clock::now() > end) return false;
  }
  return true;
}

int main(int argc, char** argv) {
  auto* participant = argc == 3 ? join_loopback(std::stoi(argv[1])) : nullptr;
  if (!participant) return 2;
  auto* publisher = participant->create_publisher(PUBLISHER_QOS_DEFAULT);
  auto* subscriber = participant->create_subscriber(SUBSCRIBER_QOS_DEFAULT);
  const auto topic = [&](const std::string& name, const std::string& type) {
    if (participant->find_type(type).empty()) TypeSupport(new RosType(type)).register_type(participant);
    return participant->create_topic("rt" + name, type, TOPIC_QOS_DEFAULT);
  };
  const auto writer = [&](Topic* on, DurabilityQosPolicyKind durability = VOLATILE_DURABILITY_QOS) {
    auto qos = reliable<DataWriterQos>(durability);
    qos.reliable_writer_qos().times.heartbeatPeriod = {0, 50000000};
    return publisher->create_datawriter(on, qos);
  };
  const auto reader = [&](Topic* on) { return subscriber->create_datareader(on, reliable<DataReaderQos>(VOLATILE_DURABILITY_QOS)); };
  auto* clouds = writer(topic("/lidar/points", "sensor_msgs::msg::dds_::PointCloud2_"));
  auto* tf = writer(topic("/tf", "tf2_msgs::msg::dds_::TFMessage_"));
  auto* tf_static = writer(topic("/tf_static", "tf2_msgs::msg::dds_::TFMessage_"), TRANSIENT_LOCAL_DURABILITY_QOS);
  auto* objects = reader(topic("/extent_tracker/objects", "extent_tracker::msg::dds_::TrackedObjects_"));
  auto* markers = reader(topic("/extent_tracker/markers", "visualization_msgs::msg::dds_::MarkerArray_"));

  auto mount = encode_tf(0, "base_link", "lidar", 0, kLidarHeight);
  tf_static->write(&mount);
  const auto is_heard = [](DataWriter* from) {
    PublicationMatchedStatus matched;
    return from->get_publication_matched_status(matched), matched.current_count > 0;
  };
  const auto hears = [](DataReader* on) {
    SubscriptionMatchedStatus matched;
    return on->get_subscription_matched_status(matched), matched.current_count > 0;
  };
  if (!wait_for(60s, [&] { return is_heard(clouds) && is_heard(tf) && is_heard(tf_static) && hears(objects) && hears(markers); })) return 1;

  // The acknowledgement shows that the node has found this participant's endpoints too.
  tf_static->wait_for_acknowledgments({30, 0});
  std::this_thread::sleep_for(1s);

  // A writer's very first message is sometimes lost if it is large, so a stub that the node refuses goes first.
  Bytes stub = {0, 1, 0, 0, 0, 0, 0, 0};
  clouds->write(&stub);
  clouds->wait_for_acknowledgments({30, 0});

  const int64_t start = std::chrono::system_clock::now().time_since_epoch() / 1ns;
  for (int scan = 0; scan < std::stoi(argv[2]); scan++) {
    const int64_t stamp = start + scan * int64_t(100000000);
    const double time = scan * 0.1;
    auto pose = encode_tf(stamp, "odom", "base_link", 5 * time, 0);
    auto cloud = encode_cloud(stamp, cast_scan(12 + 3 * time));
    tf->write(&pose);
    clouds->write(&cloud);
    std::printf("cloud %d %zu\n", scan, cloud.size());

    // The next scan waits for this one's answer, so that a busy machine drops none.
    Bytes bytes;
    SampleInfo info;
    const auto take = [&](DataReader* from) { return from->take_next_sample(&bytes, &info) == ReturnCode_t::RETCODE_OK && info.valid_data; };
    if (!wait_for(5s, [&] { return take(objects); })) continue;
    const auto answer = decode_objects(bytes);
    std::printf("objects %d %s\n", int((answer.stamp - start) / 100000000), answer.frame.c_str());
    for (const auto& o : answer.objects) std::printf("object %d %lu %f %f %f %f %f %s\n", scan, o.id, o.x, o.y, o.vx, o.vy, o.length, o.model.c_str());
    if (!wait_for(500ms, [&] { return take(markers); })) continue;
    const auto drawn = decode_markers(bytes);
    std::printf("markers %d %zu %zu\n", scan, drawn.added, drawn.points);
  }
  participant->delete_contained_entities();
  DomainParticipantFactory::get_instance()->delete_participant(participant);
}
