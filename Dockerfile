# The full image has the compiler that better-sqlite3 needs where it cannot download a binary.
FROM node:24-bookworm AS build
WORKDIR /source
COPY . .
RUN npm ci --ignore-scripts && npm pack --pack-destination /tmp
WORKDIR /app
# These two files lock the versions, and allow better-sqlite3's install script.
RUN cp /source/dist/install/package.json /source/dist/install/package-lock.json . && npm install /tmp/thicket-comments-*.tgz

FROM node:24-bookworm-slim
COPY --from=build /app /app
# Docker kills a container ten seconds after it has asked it to stop.
ENV PATH=/app/node_modules/.bin:$PATH THICKET_HOST=0.0.0.0 THICKET_DATA_DIR=/data THICKET_SHUTDOWN_SECONDS=8
RUN install -d -o node -g node /data /backups
USER node
VOLUME /data
EXPOSE 3000
HEALTHCHECK --timeout=10s --start-period=60s CMD ["node", "-e", "fetch('http://127.0.0.1:' + (process.env.PORT || 3000) + '/healthz').then((answer) => process.exit(answer.ok ? 0 : 1))"]
ENTRYPOINT ["thicket"]
CMD ["serve"]
