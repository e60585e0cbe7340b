ARG ALPINE=3.17
FROM alpine:$ALPINE
RUN adduser -D app
ENV APP_HOME=/home/app
