cmake_minimum_required(VERSION 3.16)
project(pcl_chain C CXX)

find_package(PCL REQUIRED COMPONENTS common filters kdtree sample_consensus search segmentation)

add_executable(pcl_chain pcl_chain.cpp)
target_compile_features(pcl_chain PRIVATE cxx_std_17)
target_include_directories(pcl_chain SYSTEM PRIVATE ${PCL_INCLUDE_DIRS})
target_link_libraries(pcl_chain PRIVATE ${PCL_LIBRARIES})
