# From the repository's root: docker build -f deploy/Dockerfile -t roostcount .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/Worker -p:Gpu=false -o /app

FROM mcr.microsoft.com/dotnet/runtime-deps:10.0
# The stations' zones are in the program. tzdata is for TZ, which sets the hour of the nightly job and of the log.
RUN apt-get update \
 && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends tzdata \
 && rm -rf /var/lib/apt/lists/* \
 && install -d -o 1654 -g 1654 /data
COPY --from=build /app /opt/roostcount
USER 1654:1654
ENV PATH=/opt/roostcount:$PATH ROOSTCOUNT_DATA=/data ROOSTCOUNT__REVIEW__URLS=http://0.0.0.0:5080
VOLUME /data
EXPOSE 5080
ENTRYPOINT ["roostcount"]
# It listens on every address, so it starts only once there is a reviewer: run `reviewer add NAME` first.
CMD ["serve"]
