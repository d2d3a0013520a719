// The constants of the DDS format that both reading and writing use.

export const DDS_HEADER_BYTES = 128;

/** In the pixel format's flags. */
export const HAS_ALPHA = 0x1, HAS_FOURCC = 0x4, IS_RGB = 0x40;

/** The four characters "DX10", which announce a second header. */
export const DX10 = 0x30315844;

/** In the second word of capabilities. */
export const IS_CUBE = 0x200, ALL_FACES = 0xfc00;

/** In the flags of the DX10 header. */
export const DX10_CUBE = 0x4;
