/* systemd's readiness protocol, which is one datagram and so needs no library. */
#ifndef PDX_SERVER_MONITOR_SYSTEMD_NOTIFY_H
#define PDX_SERVER_MONITOR_SYSTEMD_NOTIFY_H

/* Sends a line like "READY=1" to $NOTIFY_SOCKET, if that is set. */
void pdx_notify(const char *state);

#endif
