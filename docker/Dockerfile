# From the checkout's root: docker build -f docker/Dockerfile -t extent-tracker .
# Ubuntu 24.04, under Jazzy, has .NET 10 in its own archive.
FROM ros:jazzy-ros-base AS base
SHELL ["/bin/bash", "-o", "pipefail", "-c"]
RUN apt-get update \
    && apt-get install -y --no-install-recommends dotnet-runtime-10.0 "ros-${ROS_DISTRO}-rmw-cyclonedds-cpp" \
    && rm -rf /var/lib/apt/lists/*

FROM base AS build
RUN apt-get update \
    && apt-get install -y --no-install-recommends dotnet-sdk-10.0 \
    && rm -rf /var/lib/apt/lists/*
COPY . /workspace/src/extent_tracker
WORKDIR /workspace
RUN source "/opt/ros/${ROS_DISTRO}/setup.bash" \
    && colcon build --merge-install --install-base /opt/extent_tracker

FROM base
COPY --from=build /opt/extent_tracker /opt/extent_tracker
COPY docker/entrypoint.sh /entrypoint.sh
# Fast DDS shares memory only between processes of one user, who is seldom root. That user has no home here.
USER 1000:1000
ENV ROS_HOME=/tmp/ros
# ros2 launch ends its nodes cleanly on SIGINT only.
STOPSIGNAL SIGINT
ENTRYPOINT ["/entrypoint.sh"]
CMD ["ros2", "launch", "extent_tracker", "tracker.launch.py", "rviz:=false"]
