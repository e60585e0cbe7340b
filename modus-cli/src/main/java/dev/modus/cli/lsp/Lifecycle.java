package dev.modus.cli.lsp;

import org.eclipse.lsp4j.jsonrpc.MessageConsumer;
import org.eclipse.lsp4j.jsonrpc.messages.Message;
import org.eclipse.lsp4j.jsonrpc.messages.NotificationMessage;
import org.eclipse.lsp4j.jsonrpc.messages.RequestMessage;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseError;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseErrorCode;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseMessage;
import org.jspecify.annotations.Nullable;

/**
 * Keeps messages from the server before {@code initialize} and after {@code shutdown}, which LSP4J leaves to us. As the
 * protocol asks, such a request gets an error, and any notification but {@code exit} is dropped.
 */
final class Lifecycle {
    private enum Phase {
        NEW,
        SERVING,
        SHUT_DOWN
    }

    private volatile Phase phase = Phase.NEW;
    private @Nullable MessageConsumer outgoing;

    boolean isShutDown() {
        return phase == Phase.SHUT_DOWN;
    }

    /** LSP4J passes both directions through this: first the one to the editor, and then the one to the server. */
    MessageConsumer guard(MessageConsumer consumer) {
        MessageConsumer editor = outgoing;
        if (editor == null) {
            outgoing = consumer;
            return consumer;
        }
        return message -> admit(message, consumer, editor);
    }

    private void admit(Message message, MessageConsumer server, MessageConsumer editor) {
        if (message instanceof RequestMessage request) {
            boolean initializes = request.getMethod().equals("initialize");
            if (phase != (initializes ? Phase.NEW : Phase.SERVING)) {
                editor.consume(refusal(request));
                return;
            }
            phase = request.getMethod().equals("shutdown") ? Phase.SHUT_DOWN : Phase.SERVING;
        } else if (message instanceof NotificationMessage notification
                && phase != Phase.SERVING
                && !notification.getMethod().equals("exit")) {
            return;
        }
        server.consume(message);
    }

    private ResponseMessage refusal(RequestMessage request) {
        ResponseMessage response = new ResponseMessage();
        response.setRawId(request.getRawId());
        response.setError(
                switch (phase) {
                    case NEW ->
                        new ResponseError(ResponseErrorCode.ServerNotInitialized, "`initialize` must come first", null);
                    case SERVING ->
                        new ResponseError(ResponseErrorCode.InvalidRequest, "the server is initialized already", null);
                    case SHUT_DOWN ->
                        new ResponseError(ResponseErrorCode.InvalidRequest, "the server has shut down", null);
                });
        return response;
    }
}
