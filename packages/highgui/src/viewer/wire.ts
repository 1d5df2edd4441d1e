/** A scene as bytes: the length of some JSON, the JSON, and then each picture's two buffers. */
import type { Picture, Scene } from './scene.js';

type Outline = Omit<Picture, 'rgba' | 'values'> & { rgba: number; values: number };

export function encodeScene(scene: Scene): Uint8Array[] {
  const pictures = scene.pictures.map(
    (picture): Outline => ({
      ...picture,
      rgba: picture.rgba.length,
      values: picture.values.length,
    }),
  );
  const json = new TextEncoder().encode(JSON.stringify({ ...scene, pictures }));
  const length = new Uint8Array(Uint32Array.of(json.length).buffer);
  return [length, json, ...scene.pictures.flatMap(({ rgba, values }) => [rgba, values])];
}

export function decodeScene(buffer: ArrayBuffer): Scene {
  let end = 4;
  const take = (length: number) => {
    end += length;
    return new Uint8Array(buffer, end - length, length);
  };
  const scene = JSON.parse(new TextDecoder().decode(take(new Uint32Array(buffer, 0, 1)[0])));
  const pictures = (scene.pictures as Outline[]).map((outline) => ({
    ...outline,
    rgba: take(outline.rgba),
    values: take(outline.values),
  }));
  return { ...scene, pictures };
}
