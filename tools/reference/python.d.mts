export function pythonWithOpenCV(release?: string): string;
