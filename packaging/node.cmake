# Builds and installs the node, its launcher and its launch files.

find_program(DOTNET dotnet HINTS ENV DOTNET_ROOT)
if(NOT DOTNET)
  message(FATAL_ERROR "The .NET 10 SDK is missing: docs/install.md says how to install it. For the messages alone, set EXTENT_TRACKER_MESSAGES_ONLY=1.")
endif()

# The stage has the layout of the install prefix, because with --symlink-install the node runs from here.
# The assemblies stay out of lib/, where 'ros2 run' takes every executable file for a program.
set(stage "${PROJECT_BINARY_DIR}/stage")
set(app "${stage}/opt/${PROJECT_NAME}")

# dotnet decides what is out of date, and keeps its files in the build folder.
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
  add_custom_target(rcldotnet_plugin ALL
    COMMAND ${dotnet} build src/ExtentTracker.RclDotnet ${dotnet_options} -o "${plugin}"
    COMMAND "${CMAKE_COMMAND}" "-Dplugin=${plugin}" "-Dapp=${app}" -P packaging/copy-plugin.cmake
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
    VERBATIM)
  add_dependencies(rcldotnet_plugin node)
endif()

# configure_file keeps the template's permissions, which a download as a zip file loses.
configure_file(launch/extent-tracker.in "${PROJECT_BINARY_DIR}/launcher/extent-tracker" @ONLY)
file(COPY "${PROJECT_BINARY_DIR}/launcher/extent-tracker" DESTINATION "${stage}/lib/${PROJECT_NAME}"
  FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)

install(PROGRAMS "${stage}/lib/${PROJECT_NAME}/extent-tracker" DESTINATION lib/${PROJECT_NAME})
install(DIRECTORY "${app}/" DESTINATION opt/${PROJECT_NAME} PATTERN "*.pdb" EXCLUDE)
install(DIRECTORY config launch DESTINATION share/${PROJECT_NAME} PATTERN "*.in" EXCLUDE PATTERN "__pycache__" EXCLUDE)
