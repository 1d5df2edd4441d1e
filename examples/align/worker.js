// Aligns away from the main thread, so that the page stays responsive with large photographs.
import { toImageData } from '@cv/imgcodecs';
import { align } from './align.js';

self.onmessage = async ({ data: { job, a, b } }) => {
  try {
    const { aligned, scene, picture, ...report } = await align(a, b);
    const images = {
      aligned: toImageData(aligned),
      scene: toImageData(scene),
      picture: toImageData(picture),
    };
    self.postMessage(
      { job, images, ...report },
      Object.values(images).map(({ data }) => data.buffer),
    );
  } catch (error) {
    self.postMessage({ job, error: error.message });
  }
};
