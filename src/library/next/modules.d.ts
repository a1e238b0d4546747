// The little that Postern uses of Next.js, which is not installed where Postern is built.

declare module 'next/headers.js' {
  export function headers(): Promise<Headers>;
}

declare module 'next/dist/client/components/navigation.react-server.js' {
  export function redirect(url: string): never;
  export function forbidden(): never;
  export function notFound(): never;
}
