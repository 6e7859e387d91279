<?php
/**
 * WordPress's own note of what a student has opened, for when Viewpass cannot be asked.
 *
 * @package Viewpass
 */

namespace Viewpass;

defined( 'ABSPATH' ) || exit;

const OPENED_META = 'viewpass_opened';

/**
 * The posts known to be opened, with those in the snippet's list from before the plugin.
 *
 * @return int[]
 */
function known_opened( int $user_id ): array {
	$ids = array_merge( get_user_meta( $user_id, OPENED_META ), (array) get_user_meta( $user_id, 'lmscoder_views', true ) );
	return array_values( array_unique( array_filter( array_map( 'intval', $ids ) ) ) );
}

/** Each post has a row of its own, since pages that load together would overwrite each other's list. */
function note_outcome( int $user_id, int $post_id, string $outcome ): void {
	$noted = in_array( (string) $post_id, get_user_meta( $user_id, OPENED_META ), true );
	if ( ! $noted && in_array( $outcome, array( 'unlocked', 'unlocked-last', 'revisit' ), true ) ) {
		add_user_meta( $user_id, OPENED_META, $post_id );
	} elseif ( $noted && 'locked' === $outcome ) {
		delete_user_meta( $user_id, OPENED_META, $post_id );
	}
}

function forget_opened( int $user_id ): void {
	foreach ( array( OPENED_META, 'lmscoder_views', 'lmscoder_view_limit' ) as $key ) {
		delete_user_meta( $user_id, $key );
	}
}
