# Build from the checkout's root: docker build --file infra/Dockerfile .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /checkout
COPY global.json .editorconfig Directory.Build.props Directory.Packages.props LICENSE THIRD-PARTY-NOTICES.md ./
COPY licences/ licences/
COPY pipelines/pipeline.schema.json pipelines/
COPY src/ src/
RUN dotnet publish src/FertilityPipeline.Cli --configuration Release --output /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
# curl serves the health check, and tzdata the schedules' time zones.
RUN apt-get update \
    && DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends curl tzdata \
    && rm -rf /var/lib/apt/lists/* \
    && install --directory --owner app --group app /srv/out
COPY --from=build /app /opt/fertility
ENV PATH=/opt/fertility:$PATH
USER app
WORKDIR /srv
ENTRYPOINT ["fertility"]
CMD ["worker"]
