cmake_minimum_required(VERSION 3.16)
project(extent_tracker)

find_package(ament_cmake REQUIRED)
find_package(rosidl_default_generators REQUIRED)
find_package(geometry_msgs REQUIRED)
find_package(shape_msgs REQUIRED)
find_package(std_msgs REQUIRED)

file(GLOB messages RELATIVE "${PROJECT_SOURCE_DIR}" CONFIGURE_DEPENDS msg/*.msg)
rosidl_generate_interfaces(${PROJECT_NAME} ${messages} DEPENDENCIES geometry_msgs shape_msgs std_msgs)
ament_export_dependencies(rosidl_default_runtime)

find_program(DOTNET dotnet HINTS ENV DOTNET_ROOT)
if(NOT DOTNET)
  message(FATAL_ERROR "The .NET 10 SDK is missing. Install the package dotnet-sdk-10.0: https://learn.microsoft.com/dotnet/core/install/linux")
endif()

# dotnet decides what is out of date, and keeps its files in the build folder.
set(app "${PROJECT_BINARY_DIR}/app")
set(dotnet "${CMAKE_COMMAND}" -E env DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1 "${DOTNET}")
set(dotnet_options -c Release -v quiet --disable-build-servers --artifacts-path "${PROJECT_BINARY_DIR}/dotnet")
add_custom_target(node ALL
  COMMAND ${dotnet} publish src/ExtentTracker.Cli ${dotnet_options} -o "${app}"
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  VERBATIM)

# Not in package.xml, because rosdep does not know it: source its workspace before building this one.
find_package(rcldotnet QUIET)
if(rcldotnet_FOUND)
  set(plugin "${PROJECT_BINARY_DIR}/rcldotnet")
  add_custom_command(TARGET node POST_BUILD
    COMMAND ${dotnet} build src/ExtentTracker.RclDotnet ${dotnet_options} -o "${plugin}"
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
    VERBATIM)
  install(DIRECTORY "${plugin}/" DESTINATION lib/${PROJECT_NAME}/app FILES_MATCHING
    PATTERN "ExtentTracker.RclDotnet.dll" PATTERN "*_assemblies.dll" PATTERN "rcldotnet_common.dll")
endif()

# 'ros2 run' lists every executable file below lib/, so the launcher is the only one.
configure_file(launch/extent-tracker.in "${PROJECT_BINARY_DIR}/extent-tracker" @ONLY)
install(PROGRAMS "${PROJECT_BINARY_DIR}/extent-tracker" DESTINATION lib/${PROJECT_NAME})
install(DIRECTORY "${app}/" DESTINATION lib/${PROJECT_NAME}/app PATTERN "extent-tracker" EXCLUDE PATTERN "*.pdb" EXCLUDE)
install(DIRECTORY config launch DESTINATION share/${PROJECT_NAME} PATTERN "*.in" EXCLUDE PATTERN "__pycache__" EXCLUDE)

ament_package()
