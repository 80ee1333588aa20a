# docker compose -f docker/compose.yaml up --build
services:
  tracker:
    build:
      context: ..
      dockerfile: docker/Dockerfile
    image: extent-tracker
    # DDS discovers peers on the host's network.
    network_mode: host
    # With discovery limited to localhost, ROS 2 makes Fast DDS use shared memory: the host's, and only between processes of one user.
    ipc: host
    user: ${ROS_UID:-1000}:${ROS_GID:-1000}
    environment:
      - ROS_DOMAIN_ID
      - RMW_IMPLEMENTATION
      - ROS_AUTOMATIC_DISCOVERY_RANGE
      - ROS_STATIC_PEERS
      - ROS_DISCOVERY_SERVER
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
