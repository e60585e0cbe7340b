ARG TAG=3.17
FROM example/tools:$TAG
USER app
WORKDIR $APP_HOME
RUN echo "Built on $(release)" > greeting
CMD ["cat", "greeting"]
