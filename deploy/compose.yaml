# A cluster on one machine, for trying it out. See docs/deploy.md.
x-member: &member
  # The key is Azurite's published one, and no secret.
  PERCOLATE_CLUSTER: "DefaultEndpointsProtocol=http;AccountName=devstoreaccount1;\
    AccountKey=Eby8vdM02xNOcqFlqUwJPLlmEtlCDXJ1OUzFT50uSRZ6IFsuFq2UVErCz4I6tq/K1SZFPTOtr/KBHBeksoGMGw==;\
    BlobEndpoint=http://azurite:10000/devstoreaccount1;TableEndpoint=http://azurite:10002/devstoreaccount1"
  # The ports between silos stay inside the project's own network.
  PERCOLATE_TRUSTED_NETWORK: 'true'

name: percolation

services:
  azurite:
    image: mcr.microsoft.com/azure-storage/azurite:3.37.0
    volumes:
      - storage:/data
    command: >-
      azurite --location /data --blobHost 0.0.0.0 --tableHost 0.0.0.0
      --silent --disableTelemetry --disableProductStyleUrl --skipApiVersionCheck
    restart: unless-stopped
    healthcheck:
      test: [CMD, node, -e, "require('net').connect(10002, '127.0.0.1', process.exit)"]
      interval: 2s
      retries: 30

  grafana:
    image: grafana/grafana:12.1.0
    depends_on:
      - prometheus
    volumes:
      - ./grafana/provisioning:/etc/grafana/provisioning:ro
      - ./grafana/dashboards:/etc/grafana/dashboards:ro
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${PERCOLATE_HTTP_TOKEN}
      GF_ANALYTICS_REPORTING_ENABLED: 'false'
      GF_ANALYTICS_CHECK_FOR_UPDATES: 'false'
      GF_ANALYTICS_CHECK_FOR_PLUGIN_UPDATES: 'false'
    ports:
      - '127.0.0.1:3000:3000'
    restart: unless-stopped

  # The client, inside the network: docker compose run --rm percolate list
  percolate:
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    depends_on:
      silo:
        condition: service_healthy
    volumes:
      - ../examples:/home/app/examples:ro
    environment: *member
    command: [list]
    profiles: [client]

  prometheus:
    image: prom/prometheus:v3.5.0
    volumes:
      - ./prometheus:/etc/prometheus:ro
      - metrics:/prometheus
    secrets: [http-token]
    ports:
      - '127.0.0.1:9090:9090'
    restart: unless-stopped

  silo:
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    depends_on:
      azurite:
        condition: service_healthy
    environment:
      <<: *member
      PERCOLATE_THREADS: ${THREADS:-2}
      PERCOLATE_HTTP_ADDRESS: 0.0.0.0
      PERCOLATE_HTTP_TOKEN: ${PERCOLATE_HTTP_TOKEN:?set it to a long random text, such as the output of openssl rand -hex 24}
    # Each replica gets a free port: docker compose port silo 8080
    ports:
      - '127.0.0.1::8080'
    # A silo gives the others its container's address, which is known only once it runs.
    entrypoint: [sh, -c, 'exec percolate silo --address "$$(hostname -i | cut -d" " -f1)"']
    # A silo that the others have voted dead exits, and must be started again.
    restart: unless-stopped
    healthcheck:
      # The image has no HTTP client but bash.
      test:
        - CMD
        - bash
        - -c
        - >-
          exec 3<>/dev/tcp/127.0.0.1/8080 && printf 'GET /healthz HTTP/1.0\r\nHost: localhost\r\n\r\n' >&3
          && head -1 <&3 | grep -q ' 200'
      interval: 5s
      start_period: 2m
    cap_drop: [ALL]
    deploy:
      replicas: 2
    read_only: true
    security_opt: ['no-new-privileges:true']
    stop_grace_period: 1m
    tmpfs: [/tmp]

volumes:
  metrics:
  storage:

secrets:
  http-token:
    environment: PERCOLATE_HTTP_TOKEN
