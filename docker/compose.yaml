# docker compose -f docker/compose.yaml up --build
services:
  tracker:
    build:
      context: ..
      dockerfile: docker/Dockerfile
    image: extent-tracker
    # DDS discovers peers on the host's network, and Fast DDS passes messages through the host's shared memory.
    network_mode: host
    ipc: host
    environment:
      - ROS_DOMAIN_ID
      - RMW_IMPLEMENTATION
      - ROS_AUTOMATIC_DISCOVERY_RANGE
      - ROS_STATIC_PEERS
    command:
      - ros2
      - launch
      - extent_tracker
      - tracker.launch.py
      - rviz:=false
      - lidar:=${LIDAR_TOPIC:-lidar/points}
      - radar:=${RADAR_TOPIC:-radar/points}
      - preset:=${PRESET:-car}
    restart: unless-stopped
