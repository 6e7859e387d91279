<?php
/**
 * Removes what the plugin keeps in WordPress. Students' allowances stay in Viewpass.
 *
 * @package Viewpass
 */

defined( 'WP_UNINSTALL_PLUGIN' ) || exit;

global $wpdb;

$wpdb->query( $wpdb->prepare( "DELETE FROM $wpdb->options WHERE option_name LIKE %s", $wpdb->esc_like( 'viewpass_job:' ) . '%' ) );
delete_option( 'viewpass' );
delete_option( 'viewpass_last_error' );
delete_transient( 'viewpass_packs' );
delete_post_meta_by_key( '_viewpass_sample' );
delete_metadata( 'user', 0, 'viewpass_opened', '', true );
delete_metadata( 'user', 0, 'viewpass_synced', '', true );
