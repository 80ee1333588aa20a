<?xml version="1.0"?>
<package format="3">
  <name>extent_tracker</name>
  <version>0.1.0</version>
  <description>Tracks objects and learns their 3D shapes from raw lidar and radar clouds.</description>
  <!-- The format requires an address; this one is in a domain reserved for having none. -->
  <maintainer email="maintainers@extent-tracker.invalid">Extent Tracker maintainers</maintainer>
  <license>Apache-2.0</license>

  <!-- Building also needs the .NET 10 SDK, which has no rosdep key. -->
  <buildtool_depend>ament_cmake</buildtool_depend>
  <buildtool_depend>rosidl_default_generators</buildtool_depend>

  <depend>geometry_msgs</depend>
  <depend>shape_msgs</depend>
  <depend>std_msgs</depend>

  <exec_depend>diagnostic_msgs</exec_depend>
  <exec_depend>launch_ros</exec_depend>
  <exec_depend>nav_msgs</exec_depend>
  <exec_depend>rcl</exec_depend>
  <exec_depend>rcl_interfaces</exec_depend>
  <exec_depend>ros2launch</exec_depend>
  <exec_depend>rosgraph_msgs</exec_depend>
  <exec_depend>rosidl_default_runtime</exec_depend>
  <exec_depend>rviz2</exec_depend>
  <exec_depend>sensor_msgs</exec_depend>
  <exec_depend>tf2_msgs</exec_depend>
  <exec_depend>visualization_msgs</exec_depend>

  <member_of_group>rosidl_interface_packages</member_of_group>

  <export>
    <build_type>ament_cmake</build_type>
  </export>
</package>
