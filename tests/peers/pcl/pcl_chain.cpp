// The usual PCL obstacle chain, as a peer for speed: 0.2 m voxels, a ground plane from 50 RANSAC iterations,
// and Euclidean clusters at 0.5 m.
//
// Reads scans from standard input, each an int32 count and then that many float32 x y z triples.
// Prints a line for each: the chain's time in ms, and the number of clusters.

#include <pcl/filters/extract_indices.h>
#include <pcl/filters/voxel_grid.h>
#include <pcl/point_types.h>
#include <pcl/search/kdtree.h>
#include <pcl/segmentation/extract_clusters.h>
#include <pcl/segmentation/sac_segmentation.h>

#include <chrono>
#include <cstdint>
#include <cstdio>

using Point = pcl::PointXYZ;
using Cloud = pcl::PointCloud<Point>;

static bool read_scan(Cloud& cloud) {
  std::int32_t count = 0;
  if (std::fread(&count, sizeof count, 1, stdin) != 1) return false;
  cloud.clear();
  for (float xyz[3]; count > 0 && std::fread(xyz, sizeof xyz, 1, stdin) == 1; count--) {
    cloud.push_back({xyz[0], xyz[1], xyz[2]});
  }
  return count == 0;
}

static Cloud::Ptr downsample(const Cloud::ConstPtr& cloud) {
  pcl::VoxelGrid<Point> grid;
  grid.setLeafSize(0.2f, 0.2f, 0.2f);
  grid.setInputCloud(cloud);
  auto voxels = pcl::make_shared<Cloud>();
  grid.filter(*voxels);
  return voxels;
}

static Cloud::Ptr remove_ground(const Cloud::ConstPtr& cloud) {
  pcl::SACSegmentation<Point> ransac;
  ransac.setModelType(pcl::SACMODEL_PLANE);
  ransac.setMethodType(pcl::SAC_RANSAC);
  ransac.setMaxIterations(50);
  ransac.setDistanceThreshold(0.2);
  ransac.setInputCloud(cloud);
  auto ground = pcl::make_shared<pcl::PointIndices>();
  pcl::ModelCoefficients plane;
  ransac.segment(*ground, plane);

  pcl::ExtractIndices<Point> rest;
  rest.setInputCloud(cloud);
  rest.setIndices(ground);
  rest.setNegative(true);
  auto obstacles = pcl::make_shared<Cloud>();
  rest.filter(*obstacles);
  return obstacles;
}

static std::size_t count_clusters(const Cloud::ConstPtr& cloud) {
  pcl::EuclideanClusterExtraction<Point> extraction;
  extraction.setSearchMethod(pcl::make_shared<pcl::search::KdTree<Point>>(/*sorted=*/false));
  extraction.setClusterTolerance(0.5);
  extraction.setMinClusterSize(5);
  extraction.setInputCloud(cloud);
  std::vector<pcl::PointIndices> clusters;
  extraction.extract(clusters);
  return clusters.size();
}

int main() {
  for (auto cloud = pcl::make_shared<Cloud>(); read_scan(*cloud);) {
    const auto start = std::chrono::steady_clock::now();
    const auto clusters = count_clusters(remove_ground(downsample(cloud)));
    const std::chrono::duration<double, std::milli> time = std::chrono::steady_clock::now() - start;
    std::printf("%.3f %zu\n", time.count(), clusters);
    std::fflush(stdout);
  }
}
