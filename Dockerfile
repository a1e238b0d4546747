FROM node:26-bookworm-slim AS build
# For SQLite, where no prebuilt binary can be had.
RUN apt-get update && apt-get install -y --no-install-recommends python3 make g++
WORKDIR /opt/postern
COPY package.json package-lock.json tsconfig.json ./
COPY scripts/build.js scripts/bundle-command.js scripts/
COPY src src
# Installing also builds dist/.
RUN npm ci --include=dev && npm prune --omit=dev --ignore-scripts

FROM node:26-bookworm-slim
WORKDIR /opt/postern
COPY package.json LICENSE ./
COPY assets assets
COPY deploy/health-check.js deploy/
COPY --from=build /opt/postern/node_modules node_modules
COPY --from=build /opt/postern/dist dist
RUN ln -s /opt/postern/dist/cli/main.js /usr/local/bin/postern && install -d -o node -g node -m 700 /data
ENV NODE_ENV=production POSTERN_LISTEN=0.0.0.0:8420 POSTERN_DATA_DIR=/data
# The image's "node" user, by number, so that an orchestrator can tell that it is not root.
USER 1000:1000
VOLUME /data
EXPOSE 8420
HEALTHCHECK --interval=15s --timeout=8s --start-period=30s CMD ["node", "deploy/health-check.js"]
ENTRYPOINT ["postern"]
CMD ["serve"]
