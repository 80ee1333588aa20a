# Copies the rcldotnet transport and rcldotnet's own assemblies from the folder `plugin` to the folder `app`.
file(COPY "${plugin}/" DESTINATION "${app}" FILES_MATCHING
  PATTERN "ExtentTracker.RclDotnet.dll" PATTERN "*_assemblies.dll" PATTERN "rcldotnet_common.dll")
