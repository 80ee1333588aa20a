# Stands in on Humble for the type of this name that rcl_interfaces has from Iron on.

bool successful

# Why the level was refused.
string reason
