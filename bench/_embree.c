// Embree 4, or 3 if EMBREE is 3, on one thread, in robust mode, for rays.ts: `embree FILE`.
//
// FILE holds three counts (vertices, triangles, rays), then positions, indices and rays. Each line
// on stdin is a job, "build" or "trace", answered by its seconds and the number of rays that hit.
#if EMBREE == 3
#include <embree3/rtcore.h>
#else
#include <embree4/rtcore.h>
#endif
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <xmmintrin.h>

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

// Reads `count` values of four bytes. Embree may read a little past the last vertex.
static void *read_values(FILE *file, size_t count) {
  void *values = calloc(count + 4, 4);
  if (!file || fread(values, 4, count, file) != count) exit(1);
  return values;
}

static RTCScene build(RTCDevice device, unsigned *counts, float *positions, unsigned *indices) {
  RTCScene scene = rtcNewScene(device);
  rtcSetSceneFlags(scene, RTC_SCENE_FLAG_ROBUST);
  RTCGeometry mesh = rtcNewGeometry(device, RTC_GEOMETRY_TYPE_TRIANGLE);
  rtcSetSharedGeometryBuffer(mesh, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3, positions, 0, 12,
                             counts[0]);
  rtcSetSharedGeometryBuffer(mesh, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3, indices, 0, 12,
                             counts[1]);
  rtcCommitGeometry(mesh);
  rtcAttachGeometry(scene, mesh);
  rtcReleaseGeometry(mesh);
  rtcCommitScene(scene);
  return scene;
}

static unsigned trace(RTCScene scene, const float *ray, unsigned count) {
#if EMBREE == 3
  struct RTCIntersectContext context;
  rtcInitIntersectContext(&context);
#endif
  unsigned hits = 0;
  for (; count--; ray += 6) {
    struct RTCRayHit query;
    query.ray = (struct RTCRay){ray[0], ray[1], ray[2], 0, ray[3], ray[4], ray[5], 0, INFINITY, -1};
    query.hit.geomID = RTC_INVALID_GEOMETRY_ID;
#if EMBREE == 3
    rtcIntersect1(scene, &context, &query);
#else
    rtcIntersect1(scene, &query, NULL);
#endif
    hits += query.hit.geomID != RTC_INVALID_GEOMETRY_ID;
  }
  return hits;
}

int main(int argc, char **argv) {
  // Embree's manual asks for denormals to be flushed to zero.
  _mm_setcsr(_mm_getcsr() | 0x8040);
  FILE *file = argc == 2 ? fopen(argv[1], "rb") : NULL;
  unsigned *counts = read_values(file, 3);
  float *positions = read_values(file, 3 * counts[0]);
  unsigned *indices = read_values(file, 3 * counts[1]);
  float *rays = read_values(file, 6 * counts[2]);
  RTCDevice device = rtcNewDevice("threads=1");
  RTCScene scene = build(device, counts, positions, indices);
  for (char job[16]; fgets(job, sizeof job, stdin);) {
    if (job[0] == 'b') rtcReleaseScene(scene);
    unsigned hits = 0;
    double start = now();
    if (job[0] == 'b') scene = build(device, counts, positions, indices);
    else hits = trace(scene, rays, counts[2]);
    printf("%.9f %u\n", now() - start, hits);
    fflush(stdout);
  }
}
