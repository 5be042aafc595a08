/* Checksums are not checked: a sender's capture is made before its network card fills them in. */
#include "decode/capture/segment.h"

#include <arpa/inet.h>

#include "base/base.h"
#include "base/cursor.h"
#include "base/text.h"

/* The numbers of tcpdump.org's list. */
enum link_type {
    LINK_NULL = 0,
    LINK_ETHERNET = 1,
    LINK_RAW_OF_BSD = 12,
    LINK_RAW = 101,
    LINK_LOOP = 108,
    LINK_COOKED = 113,
    LINK_USBMON = 189,
    LINK_USBMON_MAPPED = 220,
    LINK_IPV4 = 228,
    LINK_IPV6 = 229,
    LINK_USBPCAP = 249,
    LINK_COOKED_2 = 276,
};

enum {
    ETHER_IPV4 = 0x0800,
    ETHER_IPV6 = 0x86DD,
    ETHER_VLAN = 0x8100,
    ETHER_OUTER_VLAN = 0x88A8,
    ETHER_OLD_OUTER_VLAN = 0x9100,
    ETHERNET_TYPE_AT = 12,
    COOKED_TYPE_AT = 14,
    COOKED_2_REST = 18,
    LOOPBACK_HEADER = 4,

    IPV4_HEADER = 20,
    IPV4_LATER_FRAGMENT = 0x1FFF,
    UDP_HEADER = 8,
    TCP_HEADER = 20,
    TCP_SYN = 0x02,
    TCP_ACK = 0x10,

    USB_BULK = 3,
    USB_IN = 0x80,
    USBMON_HEADER = 48,
    USBMON_MAPPED_HEADER = 64,
    USBPCAP_BUS_AT = 17,
};

/* An IP packet's ends, and what it says that it carries. */
struct datagram {
    int family;
    uint8_t source[sizeof(struct in6_addr)], destination[sizeof(struct in6_addr)];
    unsigned protocol;
    /* Where the datagram ends in the packet. Ethernet may pad it, and a capture may cut it
     * short. */
    size_t end;
};

static void name_end(char text[CAPTURE_END_SIZE], int family, const uint8_t *address, unsigned port)
{
    char host[INET6_ADDRSTRLEN] = "";
    inet_ntop(family, address, host, sizeof host);
    text_format(text, CAPTURE_END_SIZE, family == AF_INET6 ? "[%s]:%u" : "%s:%u", host, port);
}

static bool read_ipv4(struct reader *in, struct datagram *ip)
{
    size_t start = in->at, header = (size_t)(read_u8(in) & 0x0F) * 4;
    read_skip(in, 1);
    size_t length = read_be16(in);
    read_skip(in, 2);
    bool is_later_fragment = read_be16(in) & IPV4_LATER_FRAGMENT;
    read_skip(in, 1);
    *ip = (struct datagram){AF_INET, .protocol = read_u8(in)};
    ip->end = length ? start + length : in->size; /* Segmentation offload leaves it 0. */
    read_skip(in, 2);
    read_bytes(in, ip->source, sizeof(struct in_addr));
    read_bytes(in, ip->destination, sizeof(struct in_addr));
    if (header < IPV4_HEADER || is_later_fragment)
        return false;
    read_skip(in, header - IPV4_HEADER);
    return true;
}

static bool read_ipv6(struct reader *in, struct datagram *ip)
{
    read_skip(in, 4);
    size_t length = read_be16(in);
    *ip = (struct datagram){AF_INET6, .protocol = read_u8(in)};
    read_skip(in, 1);
    read_bytes(in, ip->source, sizeof ip->source);
    read_bytes(in, ip->destination, sizeof ip->destination);
    ip->end = length ? in->at + length : in->size;
    while (!in->overrun && (ip->protocol == IPPROTO_HOPOPTS || ip->protocol == IPPROTO_ROUTING ||
                            ip->protocol == IPPROTO_DSTOPTS)) {
        ip->protocol = read_u8(in);
        read_skip(in, (size_t)read_u8(in) * 8 + 6);
    }
    return true;
}

static bool read_tcp(struct reader *in, struct capture_segment *segment)
{
    segment->sequence = read_be32(in);
    segment->acknowledged = read_be32(in);
    size_t header = (size_t)(read_u8(in) >> 4) * 4;
    uint8_t flags = read_u8(in);
    segment->opens = flags & TCP_SYN;
    segment->acknowledges = flags & TCP_ACK;
    read_skip(in, MAX(header, TCP_HEADER) - 14);
    return header >= TCP_HEADER;
}

static void read_ip(struct reader *in, struct capture_segment *segment)
{
    struct datagram ip;
    unsigned version = reader_left(in) > 0 ? in->bytes[in->at] >> 4 : 0;
    if (!(version == 4 && read_ipv4(in, &ip)) && !(version == 6 && read_ipv6(in, &ip)))
        return;
    segment->source_port = read_be16(in);
    segment->destination_port = read_be16(in);
    if (ip.protocol == IPPROTO_UDP)
        read_skip(in, UDP_HEADER - 4);
    else if (ip.protocol != IPPROTO_TCP || !read_tcp(in, segment))
        return;
    if (in->overrun || ip.end < in->at)
        return;
    segment->transport = ip.protocol == IPPROTO_UDP ? CAPTURE_UDP : CAPTURE_TCP;
    segment->bytes = in->bytes + in->at;
    segment->size = MIN(ip.end, in->size) - in->at;
    segment->missing = ip.end - in->at - segment->size;
    name_end(segment->source, ip.family, ip.source, segment->source_port);
    name_end(segment->destination, ip.family, ip.destination, segment->destination_port);
}

static void read_by_type(struct reader *in, unsigned type, struct capture_segment *segment)
{
    while (type == ETHER_VLAN || type == ETHER_OUTER_VLAN || type == ETHER_OLD_OUTER_VLAN) {
        read_skip(in, 2);
        type = read_be16(in);
    }
    if (type == ETHER_IPV4 || type == ETHER_IPV6)
        read_ip(in, segment);
}

struct usb_header {
    unsigned bus, device, kind;
    uint8_t endpoint;
    size_t size;
};

static struct usb_header usbmon_header(const struct capture_packet *packet, struct reader *in)
{
    struct usb_header usb = {.size = packet->link_type == LINK_USBMON ? USBMON_HEADER
                                                                      : USBMON_MAPPED_HEADER};
    read_skip(in, 9);
    usb.kind = read_u8(in);
    usb.endpoint = read_u8(in);
    usb.device = read_u8(in);
    usb.bus = packet->big_endian ? read_be16(in) : read_le16(in);
    return usb;
}

static struct usb_header usbpcap_header(struct reader *in)
{
    struct usb_header usb = {.size = read_le16(in)};
    read_skip(in, USBPCAP_BUS_AT - 2);
    usb.bus = read_le16(in);
    usb.device = read_le16(in);
    usb.endpoint = read_u8(in);
    usb.kind = read_u8(in);
    return usb;
}

/* A transfer is captured twice, as submitted and as completed, but only one of them has data. */
static void read_usb(const struct capture_packet *packet, struct usb_header usb,
                     struct capture_segment *segment)
{
    bool inward = usb.endpoint & USB_IN;
    if (usb.kind != USB_BULK || usb.size >= packet->size)
        return;
    segment->transport = CAPTURE_USB;
    segment->usb_endpoint = usb.endpoint;
    segment->bytes = packet->bytes + usb.size;
    segment->size = packet->size - usb.size;
    segment->missing = packet->missing;
    text_copy(inward ? segment->destination : segment->source, CAPTURE_END_SIZE, CAPTURE_USB_HOST);
    text_format(inward ? segment->source : segment->destination, CAPTURE_END_SIZE, "usb %u.%u",
                usb.bus, usb.device);
}

void capture_segment_of(const struct capture_packet *packet, struct capture_segment *segment)
{
    struct reader in = reader_of(packet->bytes, packet->size);
    unsigned type;
    *segment = (struct capture_segment){.stamp = packet->stamp};
    switch (packet->link_type) {
    case LINK_ETHERNET:
    case LINK_COOKED:
        read_skip(&in, packet->link_type == LINK_ETHERNET ? ETHERNET_TYPE_AT : COOKED_TYPE_AT);
        type = read_be16(&in);
        read_by_type(&in, type, segment);
        break;
    case LINK_COOKED_2:
        type = read_be16(&in);
        read_skip(&in, COOKED_2_REST);
        read_by_type(&in, type, segment);
        break;
    case LINK_NULL:
    case LINK_LOOP:
        read_skip(&in, LOOPBACK_HEADER); /* Each system numbers its families its own way. */
        read_ip(&in, segment);
        break;
    case LINK_RAW_OF_BSD:
    case LINK_RAW:
    case LINK_IPV4:
    case LINK_IPV6:
        read_ip(&in, segment);
        break;
    case LINK_USBMON:
    case LINK_USBMON_MAPPED:
        read_usb(packet, usbmon_header(packet, &in), segment);
        break;
    case LINK_USBPCAP:
        read_usb(packet, usbpcap_header(&in), segment);
        break;
    default:
        segment->transport = CAPTURE_UNKNOWN_LINK;
    }
}
