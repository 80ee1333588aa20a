# The centre and axes of an object's box at one time.
geometry_msgs/Pose pose

# Of the centre's x and y, row by row.
float64[4] covariance
