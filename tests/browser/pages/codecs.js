import { imdecode, imencode, imread, toImageData } from '@cv/imgcodecs';

const plain = (image) => image.toArray();
const failure = (error) => `${error.code} ${error.message}`;

globalThis.codecs = {
  decode: (bytes, flags) => imdecode(Uint8Array.from(bytes), flags).then(plain, failure),
  read: (url) => imread(url).then(plain, failure),
  async encode(ext, bytes) {
    const image = await imdecode(Uint8Array.from(bytes), -1);
    return imencode(ext, image).then(({ buf }) => [...buf], failure);
  },
  async throughCanvas(bytes) {
    const image = await imread(new Blob([Uint8Array.from(bytes)]));
    const canvas = new OffscreenCanvas(image.cols, image.rows);
    canvas.getContext('2d').putImageData(toImageData(image), 0, 0);
    const sources = [canvas, await createImageBitmap(canvas)];
    return Promise.all(sources.map((source) => imread(source).then(plain)));
  },
};
