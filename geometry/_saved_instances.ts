// A saved InstanceBvh, all little-endian:
//
//     header     "BVHI", the version, the number of trees, the number of instances
//     instances  for each: its tree's number, its mask, and its matrix as 16 doubles
//     lengths    the bytes of each tree
//     checksum   of all the above
//     trees      each as `saveBvh` gives it
//
// The top level is built again from these, which takes about as long as checking it would.

export const INSTANCES_MAGIC = 0x49485642;
export const INSTANCES_VERSION = 1;
export const HEADER_BYTES = 16;
export const INSTANCE_BYTES = 136;
