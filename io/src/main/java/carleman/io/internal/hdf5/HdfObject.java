package carleman.io.internal.hdf5;

import io.jhdf.FractalHeap;
import io.jhdf.GroupSymbolTableNode;
import io.jhdf.LocalHeap;
import io.jhdf.Utils;
import io.jhdf.btree.BTreeV1;
import io.jhdf.btree.BTreeV2;
import io.jhdf.btree.record.AttributeNameForIndexedAttributesRecord;
import io.jhdf.btree.record.LinkNameForIndexedGroupRecord;
import io.jhdf.dataset.DatasetReader;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.message.AttributeInfoMessage;
import io.jhdf.object.message.AttributeMessage;
import io.jhdf.object.message.DataSpaceMessage;
import io.jhdf.object.message.LinkInfoMessage;
import io.jhdf.object.message.LinkMessage;
import io.jhdf.object.message.Message;
import io.jhdf.object.message.SharedMessage;
import io.jhdf.object.message.SymbolTableMessage;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** A group, a dataset or a named type. */
public final class HdfObject {
    private final HdfStorage storage;
    private final long address;
    private final List<ObjectHeaders.Entry> entries;

    /**
     * A member of a group.
     *
     * @param target where a symbolic link points, or empty for an object with an address
     */
    public record Link(String name, long address, String target) {}

    HdfObject(HdfStorage storage, long address, List<ObjectHeaders.Entry> entries) {
        this.storage = storage;
        this.address = address;
        this.entries = entries;
    }

    HdfStorage storage() {
        return storage;
    }

    public long address() {
        return address;
    }

    public Optional<HdfDataset> dataset() {
        return has(DataSpaceMessage.MESSAGE_TYPE) ? Optional.of(new HdfDataset(this)) : Optional.empty();
    }

    /** Returns the members of a group. Other objects have none. */
    public List<Link> links() {
        Optional<SymbolTableMessage> table = first(SymbolTableMessage.MESSAGE_TYPE, SymbolTableMessage.class);
        if (table.isPresent()) {
            return links(table.get());
        }
        Stream<LinkMessage> dense = first(LinkInfoMessage.MESSAGE_TYPE, LinkInfoMessage.class).stream()
                .filter(info -> info.getBTreeNameIndexAddress() != HdfStorage.NOWHERE)
                .flatMap(info -> {
                    FractalHeap heap = new FractalHeap(storage, info.getFractalHeapAddress());
                    return new BTreeV2<LinkNameForIndexedGroupRecord>(storage, info.getBTreeNameIndexAddress())
                            .getRecords().stream()
                                    .map(link ->
                                            LinkMessage.fromBuffer(heap.getId(link.getId()), storage.getSuperblock()));
                });
        return Stream.concat(
                        dense,
                        bodies(LinkMessage.MESSAGE_TYPE)
                                .map(body -> LinkMessage.fromBuffer(body, storage.getSuperblock())))
                .map(link -> switch (link.getLinkType()) {
                    case HARD -> new Link(link.getLinkName(), link.getHardLinkAddress(), "");
                    case SOFT -> new Link(link.getLinkName(), HdfStorage.NOWHERE, link.getSoftLink());
                    case EXTERNAL ->
                        new Link(
                                link.getLinkName(),
                                HdfStorage.NOWHERE,
                                link.getExternalPath() + " in " + link.getExternalFile());
                })
                .toList();
    }

    private List<Link> links(SymbolTableMessage table) {
        ByteBuffer heap = new LocalHeap(storage, table.getLocalHeapAddress()).getDataBuffer();
        IntFunction<String> text = offset -> Utils.readUntilNull(heap.position(offset));
        long root = TreeCheck.checked(storage, table.getBTreeAddress(), storage.getSizeOfLengths());
        // The cache type 2 marks a symbolic link.
        return BTreeV1.createGroupBTree(storage, root).getChildAddresses().stream()
                .flatMap(node -> Arrays.stream(new GroupSymbolTableNode(storage, node).getSymbolTableEntries()))
                .map(entry -> new Link(
                        text.apply(entry.getLinkNameOffset()),
                        entry.getObjectHeaderAddress(),
                        entry.getCacheType() == 2 ? text.apply(entry.getLinkValueOffset()) : ""))
                .toList();
    }

    /** Returns the attributes that are one number or one text, as text. Any that cannot be parsed is left out. */
    public Map<String, String> attributes() {
        Map<String, String> attributes = new TreeMap<>();
        List<ByteBuffer> bodies =
                new ArrayList<>(bodies(AttributeMessage.MESSAGE_TYPE).toList());
        bodies.addAll(attempt(this::denseAttributes).orElse(List.of()));
        for (ByteBuffer body : bodies) {
            attempt(() -> new AttributeMessage(body, storage, new BitSet()))
                    .filter(message -> message.getDataSpace().getTotalLength() == 1)
                    .ifPresent(message -> text(message.getDataType(), message.getDataBuffer())
                            .ifPresent(text -> attributes.put(message.getName(), text)));
        }
        return attributes;
    }

    private List<ByteBuffer> denseAttributes() {
        return first(AttributeInfoMessage.MESSAGE_TYPE, AttributeInfoMessage.class).stream()
                .filter(info -> info.getFractalHeapAddress() != HdfStorage.NOWHERE)
                .flatMap(info -> {
                    FractalHeap heap = new FractalHeap(storage, info.getFractalHeapAddress());
                    return new BTreeV2<AttributeNameForIndexedAttributesRecord>(
                                    storage, info.getAttributeNameBTreeAddress())
                            .getRecords().stream().map(attribute -> heap.getId(attribute.getHeapId()));
                })
                .toList();
    }

    /** Returns one element as text, if it is a number or a text. */
    Optional<String> text(DataType type, ByteBuffer element) {
        return attempt(type::getJavaType)
                .filter(java -> java.isPrimitive() || java == String.class || Number.class.isAssignableFrom(java))
                .flatMap(java ->
                        attempt(() -> String.valueOf(DatasetReader.readDataset(type, element, new int[0], storage))));
    }

    private static <T> Optional<T> attempt(Supplier<T> action) {
        try {
            return Optional.of(action.get());
        } catch (RuntimeException exotic) {
            return Optional.empty();
        }
    }

    boolean has(int type) {
        return entries.stream().anyMatch(entry -> entry.type() == type);
    }

    /** Returns the messages of a type that are the object's own. */
    Stream<ByteBuffer> bodies(int type) {
        return entries.stream()
                .filter(entry -> entry.type() == type && !entry.isShared())
                .map(ObjectHeaders.Entry::body);
    }

    /** Parses the first message of a type, be it the object's own or that of a named type. */
    <T extends Message> Optional<T> first(int type, Class<T> kind) {
        return entries.stream()
                .filter(entry -> entry.type() == type)
                .findFirst()
                .flatMap(entry -> !entry.isShared()
                        ? Optional.of(entry.body())
                        : storage.object(new SharedMessage(entry.body(), storage.getSuperblock())
                                        .getObjectHeaderAddress())
                                .bodies(type)
                                .findFirst())
                .map(body -> parse(type, kind, body));
    }

    /** The library parses a message only behind its type, its length and its flags. */
    <T extends Message> T parse(int type, Class<T> kind, ByteBuffer body) {
        ByteBuffer whole = ByteBuffer.allocate(4 + body.remaining()).order(ByteOrder.LITTLE_ENDIAN);
        whole.put((byte) type)
                .putShort((short) body.remaining())
                .put((byte) 0)
                .put(body)
                .flip();
        return kind.cast(Message.readObjectHeaderV2Message(whole, storage, false));
    }
}
