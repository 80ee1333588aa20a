// Prints the default participant settings that Fast DDS reads from the profile that the environment names. It opens no socket.
#include <iostream>

#include <fastdds/dds/domain/DomainParticipantFactory.hpp>
#include <fastdds/rtps/transport/UDPv4TransportDescriptor.h>
#include <fastdds/rtps/transport/shared_mem/SharedMemTransportDescriptor.h>

int main() {
  using namespace eprosima::fastdds;
  auto* factory = dds::DomainParticipantFactory::get_instance();
  factory->load_profiles();
  const auto& qos = factory->get_default_participant_qos();
  std::cout << (qos.transport().use_builtin_transports ? "builtin" : "own");
  std::cout << "; every " << qos.wire_protocol().builtin.discovery_config.leaseDuration_announcementperiod.to_ns() / 1e9;
  for (const auto& locator : qos.wire_protocol().default_unicast_locator_list) {
    std::cout << (locator.kind == LOCATOR_KIND_UDPv4 ? "; announces udp" : "; announces other");
  }
  for (const auto& transport : qos.transport().user_transports) {
    if (const auto* udp = dynamic_cast<rtps::UDPv4TransportDescriptor*>(transport.get())) {
      std::cout << "; udp " << udp->receiveBufferSize;
      for (const auto& address : udp->interfaceWhiteList) {
        std::cout << " on " << address;
      }
    } else if (const auto* shm = dynamic_cast<rtps::SharedMemTransportDescriptor*>(transport.get())) {
      std::cout << "; shm " << shm->segment_size();
    }
  }
}
