/** The endings by which a file is taken for an image. */
export const IMAGE_EXTENSIONS = 'avif bmp jpeg jpg pbm pgm png pnm ppm tif tiff webp'.split(' ');

export const isImageName = (path: string): boolean =>
  IMAGE_EXTENSIONS.some((extension) => path.toLowerCase().endsWith(`.${extension}`));
