# Stands in on Humble for the type of this name that rcl_interfaces has from Iron on.

# Not set: the logger follows its ancestors.
uint8 LOG_LEVEL_UNKNOWN=0
uint8 LOG_LEVEL_DEBUG=10
uint8 LOG_LEVEL_INFO=20
uint8 LOG_LEVEL_WARN=30
uint8 LOG_LEVEL_ERROR=40
uint8 LOG_LEVEL_FATAL=50

# As in robot.extent_tracker; empty for the root.
string name

# One of the constants.
uint32 level
