cmake_minimum_required(VERSION 3.16)
project(extent_tracker)

# package.xml reads the variable of the same name, so that rosdep leaves out what only the node needs.
option(EXTENT_TRACKER_MESSAGES_ONLY "Build only the messages, which needs no .NET" OFF)

find_package(ament_cmake REQUIRED)
find_package(rosidl_default_generators REQUIRED)
find_package(builtin_interfaces REQUIRED)
find_package(geometry_msgs REQUIRED)
find_package(shape_msgs REQUIRED)
find_package(std_msgs REQUIRED)

file(GLOB interfaces RELATIVE "${PROJECT_SOURCE_DIR}" CONFIGURE_DEPENDS msg/*.msg srv/*.srv)
rosidl_generate_interfaces(${PROJECT_NAME} ${interfaces} DEPENDENCIES builtin_interfaces geometry_msgs shape_msgs std_msgs)
ament_export_dependencies(rosidl_default_runtime)

if(NOT EXTENT_TRACKER_MESSAGES_ONLY AND NOT "$ENV{EXTENT_TRACKER_MESSAGES_ONLY}" STREQUAL "1")
  include(packaging/node.cmake)
endif()

ament_package()
