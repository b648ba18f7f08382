/** @type {import('next').NextConfig} */
const config = {
  // Thicket's own server compresses, tags and limits the size of requests itself.
  compress: false,
  generateEtags: false,
  experimental: {
    serverActions: { bodySizeLimit: '8mb' },
    // A page's code loads on its first request. The server starts sooner, and unused pages take no memory.
    preloadEntriesOnStart: false,
  },
  poweredByHeader: false,
  agentRules: false,
  allowedDevOrigins: ['127.0.0.1'],
  // Every reader gets the title and the rest of the metadata in <head>, where it works without JavaScript.
  htmlLimitedBots: /.*/,
  // `npm test` checks types. A first start should not wait for that.
  typescript: { ignoreBuildErrors: true },
  images: { unoptimized: true },
  turbopack: { root: import.meta.dirname },
};

export default config;
