export function pythonWithOpenCV(release?: string): string;
export function pythonWith(name: string, requirements: readonly string[]): string;
