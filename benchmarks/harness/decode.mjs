// Decodes a picture for images.ts, in a process of its own so that sharp's threads and memory stay
// out of the measured one. Writes its height and width as two int32, and then grey or BGR bytes.
import sharp from 'sharp';

const { path, grey, size } = JSON.parse(process.argv[2]);
const image = sharp(path)
  .removeAlpha()
  .toColourspace(grey ? 'b-w' : 'srgb');
if (size) image.resize(size.width, size.height, { fit: 'cover' });
const { data, info } = await image.raw().toBuffer({ resolveWithObject: true });
if (!grey) for (let i = 0; i < data.length; i += 3) [data[i], data[i + 2]] = [data[i + 2], data[i]];
process.stdout.write(
  Buffer.concat([Buffer.from(Int32Array.of(info.height, info.width).buffer), data]),
);
