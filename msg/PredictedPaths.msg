# Where each road user is expected to go after one scan. SI units throughout.

# The same as that of the scan's TrackedObjects.
std_msgs/Header header

# The time from each point of a path to the next.
builtin_interfaces/Duration time_step

# In order of id. Standing structure has no path.
PredictedPath[] paths
