# From the root of the checkout: docker build -f deploy/Dockerfile -t passby .
FROM golang:1.26 AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
RUN CGO_ENABLED=0 go build -trimpath -o /passby ./cmd/passby

# It has the certificates that object storage needs, and a /tmp.
FROM gcr.io/distroless/static:nonroot
COPY --from=build /passby /passby
ENTRYPOINT ["/passby"]
