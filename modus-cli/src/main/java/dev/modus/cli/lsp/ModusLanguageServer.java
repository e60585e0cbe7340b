package dev.modus.cli.lsp;

import dev.modus.internal.editor.EditorWorkspace;
import dev.modus.source.Limits;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.eclipse.lsp4j.ClientCapabilities;
import org.eclipse.lsp4j.CompletionOptions;
import org.eclipse.lsp4j.DidChangeConfigurationParams;
import org.eclipse.lsp4j.DidChangeWatchedFilesParams;
import org.eclipse.lsp4j.DocumentSymbolCapabilities;
import org.eclipse.lsp4j.InitializeParams;
import org.eclipse.lsp4j.InitializeResult;
import org.eclipse.lsp4j.MessageParams;
import org.eclipse.lsp4j.MessageType;
import org.eclipse.lsp4j.RenameOptions;
import org.eclipse.lsp4j.ServerCapabilities;
import org.eclipse.lsp4j.ServerInfo;
import org.eclipse.lsp4j.TextDocumentClientCapabilities;
import org.eclipse.lsp4j.TextDocumentSyncKind;
import org.eclipse.lsp4j.TextDocumentSyncOptions;
import org.eclipse.lsp4j.WorkspaceFolder;
import org.eclipse.lsp4j.jsonrpc.Launcher;
import org.eclipse.lsp4j.services.LanguageClient;
import org.eclipse.lsp4j.services.LanguageServer;
import org.eclipse.lsp4j.services.TextDocumentService;
import org.eclipse.lsp4j.services.WorkspaceService;
import org.jspecify.annotations.Nullable;

/** The life of one connection to an editor, from {@code initialize} to {@code exit}. */
public final class ModusLanguageServer implements LanguageServer, WorkspaceService {
    private static final long SECONDS_FOR_LAST_ANSWERS = 30;

    private final Limits limits;
    private final PrintWriter log;
    private final ExecutorService requests = Workers.single("answer");
    private final DiagnosticPublisher publisher =
            new DiagnosticPublisher(found -> client().publishDiagnostics(found), this::report);
    private final DocumentService documents;
    private final Lifecycle lifecycle = new Lifecycle();
    private final CountDownLatch ended = new CountDownLatch(1);
    private volatile @Nullable LanguageClient client;
    private volatile String lastFailure = "";

    /** Faults of the server itself go to the log. */
    public ModusLanguageServer(Limits limits, PrintWriter log) {
        this.limits = limits;
        this.log = log;
        this.documents = new DocumentService(stateFor(List.of()), requests, publisher::changed);
    }

    /**
     * Serves until the editor says {@code exit} or closes the input.
     *
     * @param tracing whether to copy each message to the log
     * @return whether the editor asked to shut down first
     */
    public boolean serve(InputStream in, OutputStream out, boolean tracing) throws InterruptedException {
        ExecutorService listener = Workers.single("listen");
        Launcher<LanguageClient> launcher = new Launcher.Builder<LanguageClient>()
                .setLocalService(this)
                .setRemoteInterface(LanguageClient.class)
                .setInput(in)
                .setOutput(out)
                .setExecutorService(listener)
                .wrapMessages(lifecycle::guard)
                .traceMessages(tracing ? log : null)
                .create();
        client = launcher.getRemoteProxy();
        var unused = launcher.startListening();
        // The listener has one thread, so this runs when the input ends.
        listener.execute(ended::countDown);
        ended.await();
        publisher.close();
        requests.shutdown();
        requests.awaitTermination(SECONDS_FOR_LAST_ANSWERS, TimeUnit.SECONDS);
        listener.shutdown();
        return lifecycle.isShutDown();
    }

    @Override
    public CompletableFuture<InitializeResult> initialize(InitializeParams params) {
        boolean takesSymbolTrees = Optional.ofNullable(params.getCapabilities())
                .map(ClientCapabilities::getTextDocument)
                .map(TextDocumentClientCapabilities::getDocumentSymbol)
                .map(DocumentSymbolCapabilities::getHierarchicalDocumentSymbolSupport)
                .orElse(false);
        documents.initialize(stateFor(foldersOf(params)), takesSymbolTrees);
        String version = getClass().getPackage().getImplementationVersion();
        return CompletableFuture.completedFuture(
                new InitializeResult(capabilities(), new ServerInfo("modus", version)));
    }

    @SuppressWarnings("deprecation") // Some editors still send only the root.
    private static List<Path> foldersOf(InitializeParams params) {
        Stream<String> uris = params.getWorkspaceFolders() == null
                        || params.getWorkspaceFolders().isEmpty()
                ? Stream.ofNullable(params.getRootUri())
                : params.getWorkspaceFolders().stream().map(WorkspaceFolder::getUri);
        return uris.flatMap(uri -> EditorState.fileOf(uri).stream()).toList();
    }

    private EditorState stateFor(List<Path> folders) {
        Path home = folders.isEmpty() ? Path.of("").toAbsolutePath() : folders.get(0);
        return new EditorState(EditorWorkspace.of(folders, limits), home);
    }

    private static ServerCapabilities capabilities() {
        TextDocumentSyncOptions sync = new TextDocumentSyncOptions();
        sync.setOpenClose(true);
        sync.setChange(TextDocumentSyncKind.Full);
        sync.setSave(true);
        ServerCapabilities capabilities = new ServerCapabilities();
        capabilities.setTextDocumentSync(sync);
        capabilities.setCompletionProvider(new CompletionOptions(false, List.of(":", "\"", "{")));
        capabilities.setHoverProvider(true);
        capabilities.setDefinitionProvider(true);
        capabilities.setReferencesProvider(true);
        capabilities.setRenameProvider(new RenameOptions(true));
        capabilities.setDocumentSymbolProvider(true);
        capabilities.setDocumentFormattingProvider(true);
        return capabilities;
    }

    /** The answer waits its turn, so that it follows those of earlier requests. */
    @Override
    public CompletableFuture<Object> shutdown() {
        publisher.close();
        return CompletableFuture.supplyAsync(() -> null, requests);
    }

    @Override
    public void exit() {
        ended.countDown();
    }

    @Override
    public TextDocumentService getTextDocumentService() {
        return documents;
    }

    @Override
    public WorkspaceService getWorkspaceService() {
        return this;
    }

    @Override
    public void didChangeWatchedFiles(DidChangeWatchedFilesParams params) {
        documents.searchAgain();
    }

    /** The server has no settings. */
    @Override
    public void didChangeConfiguration(DidChangeConfigurationParams params) {}

    private LanguageClient client() {
        return Objects.requireNonNull(client);
    }

    /** Tells the user of a fault in Modus, but not again at every key. */
    private void report(Throwable failure) {
        if (!failure.toString().equals(lastFailure)) {
            lastFailure = failure.toString();
            failure.printStackTrace(log);
            client().showMessage(new MessageParams(MessageType.Error, "internal error in modus lsp: " + failure));
        }
    }
}
