/**
 * Grows the filled pixels of an RGB picture by some rings. A new pixel is the mean of its filled
 * neighbours, and gets the number of its ring, plus 1, in `filled`.
 */
export function dilate(
  { width, height, data }: { width: number; height: number; data: Float32Array },
  { filled, rings }: { filled: Uint8Array; rings: number },
): void {
  for (let ring = 1; ring <= rings; ring++) {
    for (let y = 0, pixel = 0; y < height; y++) {
      const top = Math.max(y - 1, 0), bottom = Math.min(y + 1, height - 1);
      for (let x = 0; x < width; x++, pixel++) {
        if (filled[pixel]) continue;
        let red = 0, green = 0, blue = 0, total = 0;
        for (let j = top; j <= bottom; j++) {
          for (let i = Math.max(x - 1, 0); i <= x + 1 && i < width; i++) {
            const from = j * width + i;
            if (filled[from] !== ring) continue;
            // A diagonal neighbour may be across a wall, so it counts only for want of another.
            const weight = i === x || j === y ? 1 : 1e-6;
            red += weight * data[3 * from];
            green += weight * data[3 * from + 1];
            blue += weight * data[3 * from + 2];
            total += weight;
          }
        }
        if (!total) continue;
        data[3 * pixel] = red / total;
        data[3 * pixel + 1] = green / total;
        data[3 * pixel + 2] = blue / total;
        filled[pixel] = ring + 1;
      }
    }
  }
}
